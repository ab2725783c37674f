BENCH_AIDS += $(BUILD)/tests/bench/limit

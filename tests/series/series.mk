# A program that makes a log without any signal, for tests of the report.

TEST_AIDS += $(BUILD)/tests/series/fill_log
BENCH_AIDS += $(BUILD)/tests/series/fill_log

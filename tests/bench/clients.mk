# bench_clients.py receives from a stand-in dongle.
BENCH_AIDS += $(STANDIN_USB)

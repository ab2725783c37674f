"""Stand-in radios, under the real librtlsdr and SoapySDR.

    bench = Bench(tmp_path)
    dongle = bench.plug(samples=path)
    daemon("--source", "rtlsdr", env=bench.env)
    dongle.unplug()
"""

from .dongle import Bench, Dongle
from .rtltcp import RtlTcpServer

__all__ = ["Bench", "Dongle", "RtlTcpServer"]

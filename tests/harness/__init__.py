"""What the system tests and benchmarks share: the built programs, and a running daemon."""

from harness.daemon import Daemon, Reply
from harness.programs import BUILD, DEADLINE_S, ROOT, SHARED, Program, free_port, wait_for

__all__ = ["BUILD", "DEADLINE_S", "ROOT", "SHARED", "Daemon", "Program", "Reply", "free_port",
           "wait_for"]

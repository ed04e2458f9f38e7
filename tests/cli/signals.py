"""What the tests that signal a process share."""

import signal


def hear_ctrl_c():
    """A ``preexec_fn`` that undoes what a shell does to its background jobs, which ignore Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

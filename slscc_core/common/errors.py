"""Every exception the product raises on purpose. Their messages are written for users."""


class SlsccError(Exception):
    """The base of SLSCC's own errors. Shown to the user as it is, without a traceback."""


class InputError(SlsccError, ValueError):
    """Bad input. The message names the place and the cure."""


class MethodError(InputError):
    """The method cannot take this case. The message says why and names one that can."""


class SolverError(SlsccError):
    """A method or its worker failed, or returned a plan that did not pass the check."""


class Cancelled(SlsccError):
    """A job of many solves was cancelled before it had an answer."""


class WorkspaceError(SlsccError):
    """The saved workspace cannot be read or written."""

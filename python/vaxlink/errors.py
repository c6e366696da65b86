"""The failures that vaxlink explains to its user, each with its exit code."""


class VaxlinkError(Exception):
    """A failure whose message is fit to show as it is."""

    exit_code = 1


class InputError(VaxlinkError):
    """Bad input or usage. Nothing was published."""

    exit_code = 2


class GateError(VaxlinkError):
    """A quality check stopped the run. Nothing was published."""

    exit_code = 3

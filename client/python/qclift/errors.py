"""What qclift raises and warns of. Its messages name options as the command line spells them."""


class Error(Exception):
    """Any failure of qclift."""


class InputError(Error, ValueError):
    """The arguments or the input are at fault."""


class LimitError(InputError):
    """An analysis or a file is past one of qclift's limits."""


class ServiceError(Error):
    """The store or the network failed."""


class Cancelled(Error):
    """The work was stopped before it had anything to report."""


class Remark(UserWarning):
    """Something was assumed in reading a code, is lost in writing it, or has no effect."""

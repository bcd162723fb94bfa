"""The certificate checker: plain Python on ints, in linear time, with no solver of either kind.

docs/reference/certificates.md gives the format, and the reason why each rule proves its answer.
"""

from compare.certificates.rules import Proof, verify
from compare.certificates.system import CertificateError

__all__ = ["CertificateError", "Proof", "verify"]

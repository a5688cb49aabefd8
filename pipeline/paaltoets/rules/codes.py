"""The codes that a policy may name. It stands apart from the registry, since a rule's context holds the policy."""

from paaltoets.model import Severity

# The gravest that each rule gives; `@rule` fills it in.
GRAVEST: dict[str, Severity] = {}

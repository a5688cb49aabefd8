"""From a reading to a result. Each module under this package that holds a `@rule` takes part."""

from paaltoets.rules.policy import Policy, load_policy
from paaltoets.rules.registry import RULES
from paaltoets.rules.run import check, load_rules

load_rules()

__all__ = ["RULES", "Policy", "check", "load_policy"]

"""A second opinion on a capacity from no more than the CPT, the pile and the tip level: docs/second-opinion.md."""

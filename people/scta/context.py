from people.linked.context import SCTA_CONTEXT, SCTA_PREFIXES

__all__ = ["SCTA_CONTEXT", "SCTA_PREFIXES"]

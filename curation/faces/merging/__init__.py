"""The page on which two records become one."""

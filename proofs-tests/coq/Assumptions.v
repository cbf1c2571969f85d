From Menusmith Require Theorems.

Print Assumptions Theorems.everything.

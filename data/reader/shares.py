"""The shares that the reader's guesses turn on, named for what they allow."""

# Real files have a few blanks and typing slips, so no rule can ask for every row.
NEARLY_ALL = 0.9
# As many as those slips can explain.
FEW = 0.1
# Enough to say what a column or a row is for.
MOST = 0.5
# Two totals that differ by less than this lead to the same decisions, so nobody is asked.
SAME_TOTAL = 0.02
# Cases. A difference of fewer says nothing about how a file was read.
FEW_CASES = 20

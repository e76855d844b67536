"""Print the two tables on reports that stop, in docs/rt.md."""

from lapsing import KINDS, false_falls, real_falls

SEED, PLACES = 11, 1000  # Not a seed that the rule's constants were chosen on.

if __name__ == "__main__":
    for kind in KINDS:
        believed, judged = false_falls(kind, PLACES, SEED)
        print(f"| {kind} | {believed:.1%} | {judged:.1%} |")
    print()
    for name, *form in (("daily", 0, 0), ("running total", 1, 0), ("weekly", 0, 1)):
        silent, later = real_falls(*form, PLACES, SEED)
        print(f"| {name} | {silent:.1%} | {later:.1%} |")

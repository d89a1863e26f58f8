"""Measure, and rewrite the tables of docs/performance.md between their markers."""

import argparse
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks import (
    comparisons,
    instances,
    pool,
    product,
    projects,
    references,
    stability,
    start,
    tight_rules,
    wishes,
)

DOCUMENT = Path(__file__).parents[1] / "docs" / "performance.md"
TABLES = {
    "targets": pool.against_targets,
    "real-classes": pool.against_swaps,
    "peers": references.against_peers,
    "optima": references.exact_optima,
    "distance": references.best_known_distances,
    "catching-up": references.time_to_peer_quality,
    "unseen": comparisons.unseen_classes,
    "coverage": comparisons.coverage,
    "tight-rules": tight_rules.against_exact_solver,
    "wishes": wishes.against_exact_solver,
    "projects": projects.by_ranking,
    "paper": comparisons.paper_experiment,
    "anti-clustering": comparisons.against_anti_clustering,
    "growth": comparisons.growth,
    "start": start.starting,
    "files": product.large_files,
    "rules": product.typical_rules,
    "night": product.a_night,
    "idle": product.an_idle_round,
    "memory": product.memory_over_runs,
    "stability": stability.cost_of_stability,
}


def markdown(rows: Iterable[Sequence[object]]) -> str:
    """A table whose first row is its header."""
    header, *body = ("| " + " | ".join(map(str, row)) + " |" for row in rows)
    return "\n".join([header, re.sub("[^|]+", "---", header), *body])


def main() -> None:
    """Run the chosen benchmarks, or all."""
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    parser.add_argument("--external", type=Path, help="a folder with the data that is not shipped")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - TABLES.keys():
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    instances.FOLDERS.extend(filter(None, [arguments.external]))
    for name in arguments.tables or TABLES:
        try:
            table = markdown(TABLES[name]())
        except instances.UnavailableError as reason:
            print(f"{name}: left as it is, because {reason}\n")
            continue
        print(f"{name}\n{table}\n", flush=True)
        before, marker, rest = DOCUMENT.read_text().partition(f"<!-- {name} -->\n")
        DOCUMENT.write_text(f"{before}{marker}{table}\n{rest[rest.index('<!-- end -->') :]}")


if __name__ == "__main__":
    main()

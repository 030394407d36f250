"""Markdown tables, printed row by row as the runs end."""


def print_row(*cells: str | float | None) -> None:
    def shown(cell: str | float | None) -> str:
        return f"{cell:,.1f}" if isinstance(cell, float) else "" if cell is None else str(cell)

    print("|", " | ".join(map(shown, cells)), "|", flush=True)


def print_head(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))

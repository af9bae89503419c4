"""Figures as a Markdown table."""


def print_table(columns):
    """`columns` has, under each heading, the figure of each row. One that is missing leaves its cell empty."""
    print("| | " + " | ".join(columns) + " |\n|---" + "|--:" * len(columns) + "|")
    for row in dict.fromkeys(row for figures in columns.values() for row in figures):
        print(f"| {row} | " + " | ".join(_cell(figures.get(row)) for figures in columns.values()) + " |")
    print(flush=True)


def _cell(value):
    return "" if value is None else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

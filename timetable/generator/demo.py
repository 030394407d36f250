"""The demo university, which ships with the package."""

from pathlib import Path

DEMO_STUDENTS = 750
DEMO_SEED = 0


def demo_path() -> Path:
    """The demo's folder of CSV files: inside the installed package, or in a checkout's fixtures."""
    package = Path(__file__).parents[1]
    installed = package / "fixtures" / "demo"
    return installed if installed.is_dir() else package.parent / "fixtures" / "demo"

"""What the user asks of an experiment, and the steps that experiments share."""
from dataclasses import dataclass
from pathlib import Path

from families import Family, read_references
from jobs import Braidfold
from tables import folder_figures, print_figures, set_figures


@dataclass
class Bench:
    sets: Path
    out: Path
    braidfold: Braidfold
    job: str
    only: str
    every: int
    rows: bool
    full: bool
    earlier: Braidfold | None

    def references(self) -> dict[str, Family]:
        return read_references(self.sets, self.only, self.every)

    def input_file(self, name: str) -> Path:
        (self.out / "inputs").mkdir(parents=True, exist_ok=True)
        return self.out / "inputs" / name

    def run(self, name: str, variant: str, *options: str | Path) -> None:
        self.braidfold.run(self.job, self.sets / f"{name}.fa", self.out / variant, name, *options)

    def compare(self, references: dict[str, Family], folders: dict[str, Path]) -> None:
        if self.rows:
            for label, folder in folders.items():
                print_figures(label, set_figures(references, folder, self.full))
        print_figures(self.sets.name, {label: folder_figures(references, folder, self.full)
                                       for label, folder in folders.items()})

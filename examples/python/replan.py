"""From a folder of CSV files to a published roster, and on to a replanned one after a sick call.

Install the client and start a server as solve.py says, and then:

    python examples/python/replan.py 127.0.0.1:8080 examples/ward
"""
import csv
import shutil
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from nint_client import Client, NintError, Result


def solve(client: Client, folder: Path, seconds: float) -> Result:
    result = client.solve(folder, {"timeLimit": seconds})
    if "schedule" not in result:
        sys.exit(result.get("conflict", {}).get("summary", "No roster was found in time."))
    return result


def append(table: Path, rows: list[dict[str, Any]]) -> None:
    old = list(csv.DictReader(table.read_text("utf-8-sig").splitlines())) if table.exists() else []
    with table.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({column: None for row in old + rows for column in row}))
        writer.writeheader()
        writer.writerows(old + rows)


def main(address: str = "127.0.0.1:8080", folder: str = "examples/ward", seconds: str = "3") -> None:
    client = Client(address)
    published = solve(client, Path(folder), float(seconds))
    shifts = published["schedule"]["assignments"]
    print(f"Published {len(shifts)} shifts, at a cost of {published['objective']:g}.")

    start = date.fromisoformat(published["roster"]["start"])
    dated = [{"employee": one["employee"], "day": start + timedelta(days=one["day"]), "shift": one["shift"]} for one in shifts]
    call = next(one for one in dated if one["day"] >= start + timedelta(days=10))
    print(f"{call['employee']} is sick on {call['day']}.")
    with tempfile.TemporaryDirectory() as scratch:
        changed = Path(shutil.copytree(folder, Path(scratch, "replan")))
        append(changed / "published.csv", dated)
        append(changed / "leave.csv", [{"employee": call["employee"], "from": call["day"], "reason": "sick"}])
        append(changed / "settings.csv", [{"setting": "frozenBefore", "value": call["day"]}])
        replanned = solve(client, changed, 30)
    for change in replanned["changes"]:
        print(f"  {start + timedelta(days=change['day'])} {change['employee']}: {change.get('before', 'off')} -> {change.get('after', 'off')}")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except NintError as error:
        sys.exit(str(error))

"""Publishes and replans a roster as a typed gRPC message."""
import csv
import sys
import uuid
from datetime import date, timedelta
from pathlib import Path

import grpc
from google.protobuf.json_format import ParseDict
from nint.v1 import intake_pb2, intake_pb2_grpc, roster_pb2
from solve import HEADERS, open_channel, persist, result_of, submit

# By table, the columns that hold lists.
LISTS = {
    "shifts": ["notFollowedBy"],
    "employees": ["skills", "groups"],
    "cover": ["day"],
    "rules": ["who", "shift", "next"],
    "availability": ["day", "shift"],
    "requests": ["day", "shift"],
}


def rows_of(folder, table):
    """A table's rows, without their empty cells. Most tables are optional."""
    path = Path(folder, f"{table}.csv")
    if not path.exists():
        return []
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(file)]
    return [{key: cell.split("|") if key in LISTS.get(table, []) else cell for key, cell in row.items()} for row in rows]


def read_roster(folder):
    """The message's fields are the tables' columns, with the few differences that are mended here."""
    fields = {row["setting"]: row["value"] for row in rows_of(folder, "settings") if row["setting"] != "formatVersion"}
    fields.update({table: rows_of(folder, table) for table in [*LISTS, "leave"]})
    fields["skills"] = [row["id"] for row in rows_of(folder, "skills")]
    for row in fields["leave"]:
        row["first"], row["last"] = row.pop("from"), row.pop("to", "")
    for row in fields["requests"]:
        row["wish"] = f"WISH_{row['wish'].upper()}"
    fields["history"] = [
        {"employee": row["employee"], "day": day, "shift": shift}
        for row in rows_of(folder, "history")
        for day, shift in row.items()
        if day != "employee"
    ]
    return ParseDict(fields, roster_pb2.Roster())


def solve(intake, roster, seconds):
    request = intake_pb2.SubmitJobRequest(
        roster=roster, options={"time_limit_seconds": seconds}, idempotency_key=str(uuid.uuid4())
    )
    job = persist(lambda: submit(intake, request))
    persist(lambda: list(intake.WatchJob(intake_pb2.WatchJobRequest(id=job.id), metadata=HEADERS)))
    result = persist(lambda: result_of(intake, job.id))
    if not result.HasField("schedule"):
        reasons = [rule.message for rule in result.conflict.rules]
        sys.exit("\n  ".join([result.conflict.summary or "No roster was found in time.", *reasons]))
    return result


def main(address="127.0.0.1:50051", folder="examples/ward", seconds="3"):
    roster = read_roster(folder)
    date_of = lambda day: str(date.fromisoformat(roster.start) + timedelta(days=day))
    with open_channel(address) as channel:
        intake = intake_pb2_grpc.IntakeServiceStub(channel)
        published = solve(intake, roster, float(seconds))
        print(f"Published {len(published.schedule.assignments)} shifts, at a cost of {published.objective:g}.")

        call = next(shift for shift in published.schedule.assignments if shift.day >= 10)
        print(f"{call.employee} is sick on {date_of(call.day)}.")
        for shift in published.schedule.assignments:
            roster.published.add(employee=shift.employee, day=str(shift.day), shift=shift.shift)
        roster.leave.add(employee=call.employee, first=date_of(call.day), reason="sick")
        roster.frozen_before = date_of(call.day)
        replanned = solve(intake, roster, 30)
    for change in replanned.changes:
        print(f"  {date_of(change.day)} {change.employee}: {change.before or 'off'} -> {change.after or 'off'}")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")

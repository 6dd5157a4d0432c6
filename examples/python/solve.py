"""Submits a model to a server, and prints each better answer and then the result.

    pip install ./clients/python
    nint serve --http 127.0.0.1:8080 &
    python examples/python/solve.py 127.0.0.1:8080 examples/depots.lp
"""
import sys

from nint_client import Client, NintError


def main(address: str = "127.0.0.1:8080", file: str = "examples/depots.lp") -> None:
    client = Client(address)
    job = client.submit(file, {"timeLimit": 10})
    for event in client.events(job["id"]):
        if "incumbent" in event:
            print(f"  {event['incumbent']['objective']:g} by {event['incumbent']['source']}")
    result = client.result(job["id"])
    print(result["status"], result["objective"])
    for name, value in (result["values"] or {}).items():
        if value:
            print(f"  {name} = {value:g}")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except NintError as error:
        sys.exit(str(error))

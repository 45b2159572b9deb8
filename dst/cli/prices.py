"""The price options of the commands that give costs."""

import argparse

from dst.cli.common import number
from dst.decisions.cost import Prices
from dst.errors import InputError

_OPTIONS = {
    "luminaire": ("--price", "the price of one luminaire, installed"),
    "replacement": ("--replacement-cost", "the cost of one failure, with parts, labor and access"),
    "energy_per_kwh": ("--energy-price", "the price of one kWh"),
    "discount_pct": ("--discount", "the discount rate, in percent a year"),
}


def add_price_options(parser: argparse.ArgumentParser) -> None:
    """Add an option for each price."""
    for name, (flag, meaning) in _OPTIONS.items():
        parser.add_argument(flag, dest=name, type=number, default=0.0, metavar="N", help=meaning)


def given_prices(args: argparse.Namespace) -> Prices:
    """The prices that the options give."""
    try:
        return Prices.from_dict({name: getattr(args, name) for name in _OPTIONS})
    except InputError as error:
        message = str(error)
        for name, (flag, _) in _OPTIONS.items():
            message = message.replace(f"{name} must", f"{flag} must")
        raise InputError(message) from None

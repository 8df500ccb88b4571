"""Designs small enough that their costs can be worked out on paper."""

from windwright import Design


def wired(wires, run=None, economics=None, **components):
    """``wires`` is text such as "a>b>c d>b", and each component is (kind, values)."""
    design = Design(run=run or {"step": "1 d"}, economics=economics or {})
    for name, (kind, values) in components.items():
        design.add(name, kind, **values)
    for chain in wires.split():
        names = chain.split(">")
        for index in range(len(names) - 1):
            design.connect(names[index], names[index + 1])
    return design


def load(demand, **more):
    return "electric_load", {"demand": demand, **more}


def source(supply, **more):
    return "source", {"supply": supply, **more}


def grid(price, **more):
    return "grid", {"buy_price": price, **more}


def battery(capacity, **more):
    ideal = {"charge_efficiency": 1, "discharge_efficiency": 1, "initial_fill": 0}
    return "battery", {"capacity": capacity, **ideal, **more}


def hourly(*values):
    return {"values": list(values), "step": "1 h"}


def worth(amounts, rate=0.06):
    """The present value of amounts paid at the ends of years 1, 2 ..."""
    return sum(amount / (1 + rate) ** year for year, amount in enumerate(amounts, 1))

"""Describe the public interface as plain data. Run this module to record a release."""

import inspect
import json
from abc import ABC

import typer

import ciaxioms as ci
from ciaxioms.cli import app


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def attributes(cls):
    """Those that ciaxioms defines, each with its parameters if it is a method."""
    found = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("ciaxioms"):
            found |= dict.fromkeys(inspect.get_annotations(base))
            found |= {name: getattr(cls, name) for name in vars(base) if hasattr(cls, name)}
    special = ("__init__", "__iter__", "__len__", "__contains__", "__bool__", "__getitem__")
    return {
        name: parameters(value) if inspect.isfunction(value) or inspect.ismethod(value) else None
        for name, value in found.items()
        if not name.startswith("_") or (name in special and inspect.isfunction(value))
    }


def returned_classes():
    """Classes that users meet only as results."""
    learned = ci.learn(ci.random_network(3))
    answer = ci.KnowledgeBase("A _||_ B").prove("A _||_ B")
    coins = {"a": [0, 1] * 4, "b": [0, 0, 1, 1] * 2}
    examples = {
        "a trace": learned.trace,
        "a step of a trace": learned.trace[0],
        "a query of a trace": learned.trace.queries[0],
        "a decision": learned.decisions[0, 1],
        "a step of a proof": answer.proof.steps[0],
        "a graph model": ci.KnowledgeBase("A _||_ B").check().models[0],
        "a listed model": ci.KnowledgeBase("A _||_ B", "graphoid").check().models[0],
        "a test": ci.independence_test(coins, "a _||_ b"),
    }
    return {name: type(example) for name, example in examples.items()}


def describe():
    """A flat mapping from each public thing to its parameters, or to None."""
    found = {}
    public = {name: getattr(ci, name) for name in ci.__all__}
    for name, value in (public | returned_classes()).items():
        if not inspect.isclass(value):
            found[name] = parameters(value)
            continue
        found[name] = None
        found |= {
            f"{name} is a {base.__name__}": None for base in value.__mro__[1:-1] if base is not ABC
        }
        found |= {f"{name}.{key}": each for key, each in attributes(value).items()}
    for name in returned_classes():
        found.pop(f"{name}.__init__", None)
    for name, command in typer.main.get_command(app).commands.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        found[f"ciaxioms {name}"] = [
            [each.name, "POSITIONAL_ONLY", None if each.required else "None"] for each in arguments
        ]
        for option in (each for each in command.params if each not in arguments):
            default = None if option.required else repr(option.default)
            for flag in (*option.opts, *option.secondary_opts):
                kind = "FLAG" if option.is_flag else "VALUES" if option.multiple else "VALUE"
                found[f"ciaxioms {name} {flag}"] = [[flag, kind, default]]
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in describe().items())
    print("{\n" + ",\n".join(lines) + "\n}")

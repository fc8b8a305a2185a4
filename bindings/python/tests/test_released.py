"""Every function, argument and keyword of release 3b30496 is still there. Its fixture must not change."""

import inspect
import json
import operator
from pathlib import Path

import pytest
import vizmorph as vm

RELEASED = json.loads((Path(__file__).parents[3] / "tests/fixtures/api/python-3b30496.json").read_text())
FUNCTIONS = RELEASED["functions"]
TOWNS = {"town": list("ABCD"), "area": [1, 4, 9, 2], "people": [10, 40, 20, 30], "year": [2000, 2000, 2001, 2001]}


def story():
    return vm.Story(TOWNS, ["bar:town,area"])


# Each builds a small scene or report from the keywords that it is given.
CALLS = {
    "morph": lambda **keywords: vm.morph(TOWNS, "bar:town,area", "pie:town,area", **keywords),
    "animate": lambda **keywords: vm.animate(TOWNS, "bar:town,area", **keywords | {"time": "year"}),
    "pixelplex": lambda **keywords: vm.pixelplex(TOWNS, **keywords),
    "transmogrify": lambda **keywords: vm.transmogrify("demo:icicle", **keywords),
    "explore": lambda **keywords: vm.explore(TOWNS, **keywords),
    "play": lambda **keywords: vm.play("demo:tour", **keywords),
    "inspect": lambda **keywords: vm.inspect(TOWNS, **keywords),
    "suggest": lambda **keywords: vm.suggest(TOWNS, **keywords | {"task": "order"}),
    "Story": lambda **keywords: vm.Story(TOWNS, ["bar:town,area"], **keywords).duration,
    "Story.step": lambda **keywords: story().step("pie:town,area", **keywords).duration,
}


def keywords_of(name):
    """Each keyword with its choices, which the fixture writes as `theme=light|dark`."""
    parts = (keyword.partition("=") for keyword in FUNCTIONS[name]["keywords"].split())
    return {keyword: choices.split("|") if choices else [] for keyword, _, choices in parts}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_takes_its_released_arguments(name):
    released = FUNCTIONS[name]
    signature = inspect.signature(operator.attrgetter(name)(vm))
    signature = signature.replace(parameters=[own for own in signature.parameters.values() if own.name != "self"])
    positional = released["positional"]
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, *(["one", "two"] if "any_number" in released else []))
    signature.bind(**{argument: None for argument in positional if argument not in released["defaults"]})
    for argument, default in released["defaults"].items():
        assert json.dumps(signature.parameters[argument].default) == json.dumps(default), argument


def test_a_scene_has_its_released_attributes():
    scene = CALLS["morph"]()
    assert [name for name in RELEASED["attributes"] if not hasattr(scene, name)] == []
    assert isinstance(story(), vm.Scene) and issubclass(vm.VizmorphWarning, Warning)


@pytest.mark.parametrize("name", CALLS)
def test_a_function_knows_its_released_keywords(name):
    CALLS[name](**dict.fromkeys(keywords_of(name)))
    with pytest.raises(TypeError, match="no_such_keyword"):
        CALLS[name](no_such_keyword=None)


@pytest.mark.parametrize("name", [*CALLS, "Scene.show"])
def test_the_types_of_the_keywords_keep_their_released_choices(name):
    function = operator.attrgetter(name)(vm)
    [hint] = [own.annotation for own in inspect.signature(function).parameters.values() if own.kind == own.VAR_KEYWORD]
    types = getattr(vm._keywords, hint.removesuffix("]").replace("[", ".").split(".")[-1]).__annotations__
    for keyword, choices in keywords_of(name).items():
        admitted = set(getattr(types[keyword], "__args__", ()))
        assert str in admitted or set(choices) <= admitted, keyword

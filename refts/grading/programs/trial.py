"""The definition of a function, tried before it is used."""

from collections.abc import Iterator

from refts.grading.programs.definition import LAW_STRIDE, definition_of
from refts.grading.programs.function import Function
from refts.grading.programs.values import agree, shown
from refts.messages import InputError, Message


def check_function(function: Function) -> None:
    """Raise unless the reference has a result for every input, and obeys its own laws."""
    definition = definition_of(function)
    for case in definition.cases:
        definition.expected(case.arguments)
    for law in function.laws:
        for case in definition.cases[::LAW_STRIDE]:
            if not definition.obeys(law.name, definition.expected, case):
                raise InputError(
                    Message(
                        "The reference breaks the law “{law}” for {arguments}.",
                        law=law.name,
                        arguments=shown(case.arguments, 12, None),
                    )
                ).at(str(function.file))


def faults(function: Function) -> Iterator[Message]:
    """Yield what `check_function` finds, and each known mistake that the inputs would not catch."""
    try:
        check_function(function)
    except InputError as error:
        yield error.message
        return
    definition = definition_of(function)
    for name, _ in function.mistakes:
        results = ((definition.mistaken(name, case), case) for case in definition.cases)
        if all(
            value is None or agree(value, definition.expected(case.arguments), function.tolerance)
            for value, case in results
        ):
            yield Message(
                "The mistake “{name}” gives no result that differs from the reference's.", name=name
            )

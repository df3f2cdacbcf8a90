"""The steps of an exercise's solution, with none said twice."""

from dataclasses import replace

from refts.grading.tasks import Problem
from refts.messages import Message
from refts.symbolic.derivation import Derivation, Step
from refts.views import marks


def derivations_of(problem: Problem) -> dict[str, Derivation | None]:
    """Return each question's derivation. Steps that earlier ones took become one reference."""
    first_met: list[tuple[Step, str]] = []
    shortened: dict[str, Derivation | None] = {}
    for task in problem.tasks:
        derivation = marks.derivation_of(task)
        steps: list[Step] = []
        cited: dict[str, int] = {}
        for step in derivation.steps if derivation else ():
            earlier = next((label for met, label in first_met if met == step), task.label)
            if earlier == task.label or not step.formulas:
                first_met.append((step, task.label))
                steps.append(step)
            else:
                cited.setdefault(earlier, len(steps))
        if cited:
            reference = Message("Use what was found in {label}.", label=tuple(cited))
            steps.insert(min(cited.values()), Step(reference))
        shortened[task.label] = derivation and replace(derivation, steps=tuple(steps))
    return shortened

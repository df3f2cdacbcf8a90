"""What the page's script may send."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from refts.files.documents import validated
from refts.messages import InputError, Message
from refts.symbolic.model import ModelText
from refts.verify.claims import Claim
from refts.verify.notes.directives import settings_in
from refts.views.explanations import observations

MAX_VARIANT_LENGTH = 200


class Request(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True)


class OfExercise(Request):
    """With no `variant`, a new one is drawn. `another` asks for the one that follows it."""

    exercise: str
    variant: Annotated[str, Field(max_length=MAX_VARIANT_LENGTH)] | None = None
    another: bool = False


class OfQuestion(OfExercise):
    """`answers` holds all that is typed in the exercise, and `count` is a number of hints."""

    label: str
    answers: dict[str, str] = Field(default_factory=dict)
    count: int = Field(default=1, ge=1)


class OfModel(Request):
    """The fields of Explore and of Verify. A `listed` quantity is one of the overview."""

    model: str = ""
    assume: str = ""
    sigma2: str = ""
    data: str = ""
    ask: str = ""
    listed: bool = False
    formula: str = ""
    let: str = ""
    over: str = ""

    @property
    def source(self) -> ModelText:
        if not self.model.strip():
            raise InputError(Message("Type a model first."))
        assumed = tuple(map(str, _setting("assume", self.assume) or ()))
        return ModelText(self.model, assumed, self.sigma2.strip() or None, observations(self.data))

    @property
    def claim(self) -> Claim:
        if not self.formula.strip():
            raise InputError(Message("Type a formula first."))
        fields = {
            "formula": self.formula,
            "model": self.model.strip(),
            "sigma2": self.sigma2.strip(),
            "data": list(observations(self.data)),
            **{name: _setting(name, getattr(self, name)) for name in ("assume", "let", "over")},
        }
        return validated({name: value for name, value in fields.items() if value}, Claim)


def _setting(name: str, typed: str) -> Any:
    """Read a field as the same setting is read in a comment of lecture notes."""
    items = typed.strip().replace("\n", "; ")
    return settings_in(f"{name} = {items}")[name] if items else None

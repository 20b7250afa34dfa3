"""How a file is to be read, and what to do with what it does not say."""

from typing import Annotated, Literal

from pydantic import Field

from app import limits
from app.services.contracts import FULL_WEEK, USUAL_HOURS
from app.sheets.choices import Choices


class ImportOptions(Choices):
    hours: float = Field(
        default=USUAL_HOURS,
        ge=0,
        le=limits.NUMBER,
        description="For new people whose hours the file does not give.",
    )
    full_time_hours: float = Field(
        default=FULL_WEEK, gt=0, le=100, description="A week, for a file that gives shares (FTE)."
    )
    missing: Literal["keep", "remove"] = Field(
        default="keep",
        description="`remove` archives the people, and deletes the skills or products, that the "
        "file does not have.",
    )
    unknown_tasks: Literal["add", "skip"] = Field(
        default="add", description="In demand history: tasks that the team does not have."
    )
    codes: dict[str, Annotated[str, Field(max_length=limits.NAME_LENGTH)]] = Field(
        default={},
        description="What a roster's code stands for: a shift's name, `leave`, `off`, or a new "
        "shift as `Early 07:00-15:00`.",
    )
    remembered: Literal["use", "ignore"] = Field(
        default="use", description="What was chosen for earlier files with the same headings."
    )
    fingerprint: str | None = Field(
        default=None, description="Of a preview; 409 if the import would now do something else."
    )

    @property
    def choices(self) -> Choices:
        return Choices(**{name: getattr(self, name) for name in Choices.model_fields})

"""Settings, each read from an environment variable: `data_dir` from SKILLMIX_DATA_DIR."""

from pathlib import Path
from typing import Literal, Self

from pydantic import (
    Field,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.errors import Invalid
from app.logs import LogFormat


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SKILLMIX_", env_ignore_empty=True)

    database_url: str | None = None
    data_dir: Path | None = None
    public_url: str | None = Field(default=None, pattern=r"^https?://[^/\s]+/?$")

    session_days: float = Field(default=14, gt=0)
    active_runs_per_user: int = Field(default=100, ge=1)
    max_time_limit: float = Field(default=3600, gt=0)

    solver_memory_mb: int = Field(default=4096, ge=1)
    heartbeat_seconds: float = Field(default=2, gt=0)
    stalled_after_seconds: float = Field(default=12, gt=0)
    max_attempts: int = Field(default=3, ge=1)
    log_format: LogFormat = "auto"
    metrics_token: SecretStr | None = None

    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None

    mail_from: str | None = Field(default=None, pattern=r"^[A-Za-z0-9_.+=-]+@[A-Za-z0-9.-]+$")
    smtp_host: str | None = None
    smtp_port: int | None = Field(default=None, ge=1, le=65535)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str | None = None
    smtp_password: SecretStr | None = None

    @model_validator(mode="after")
    def _mail_is_whole(self) -> Self:
        for needed in ("public_url", "mail_from"):
            if self.smtp_host and not getattr(self, needed):
                raise Invalid("Set this too, or leave SKILLMIX_SMTP_HOST empty.", needed)
        if self.smtp_user and not self.smtp_password:
            raise Invalid("Set this too, or leave SKILLMIX_SMTP_USER empty.", "smtp_password")
        return self

    @field_validator("stalled_after_seconds")
    @classmethod
    def _outlasts_heartbeats(cls, seconds: float, given: ValidationInfo) -> float:
        if seconds < 3 * given.data.get("heartbeat_seconds", 0):
            raise ValueError("Allow at least three times SKILLMIX_HEARTBEAT_SECONDS.")
        return seconds


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        fault = Invalid.of(error).faults[0]
        raise Invalid(fault.message, f"SKILLMIX_{fault.path.upper()}") from error

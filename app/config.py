"""Settings, each read from an environment variable: `data_dir` from SKILLMIX_DATA_DIR."""

from pathlib import Path

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.errors import Invalid


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SKILLMIX_", env_ignore_empty=True)

    database_url: str | None = None
    data_dir: Path | None = None
    public_url: str | None = Field(default=None, pattern=r"^https?://[^/\s]+/?$")

    session_days: float = Field(default=14, gt=0)
    active_runs_per_user: int = Field(default=100, ge=1)
    max_time_limit: float = Field(default=3600, gt=0)

    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        fault = Invalid.of(error).faults[0]
        raise Invalid(fault.message, f"SKILLMIX_{fault.path.upper()}") from error

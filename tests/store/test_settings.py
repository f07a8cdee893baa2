import pytest

from bluecrab.errors import BluecrabError
from bluecrab.settings import Settings, load_settings


def test_an_empty_variable_is_unset_and_an_option_beats_a_variable(monkeypatch):
    monkeypatch.setenv("BLUECRAB_RETENTION_DAYS", "")
    monkeypatch.setenv("BLUECRAB_MAX_CRABS", "10")
    monkeypatch.setenv("BLUECRAB_MAX_YEARS", "10")
    settings = load_settings(max_crabs=None, max_years=20)
    assert (settings.retention_days, settings.max_crabs, settings.max_years) == (None, 10, 20)


@pytest.mark.parametrize(
    "text", ["https://a.org, http://B.org:3000/,", '["https://a.org", "http://b.org:3000"]']
)
def test_origins_are_a_list_in_either_spelling(monkeypatch, text):
    monkeypatch.setenv("BLUECRAB_CORS_ORIGINS", text)
    assert load_settings().cors_origins == ["https://a.org", "http://b.org:3000"]


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("BLUECRAB_LEASE_SECONDS", "0"),
        ("BLUECRAB_RETENTION_DAYS", "nan"),
        ("BLUECRAB_MAX_CRABS", "many"),
        ("BLUECRAB_CORS_ORIGINS", "[oops"),
        ("BLUECRAB_CORS_ORIGINS", "a.org"),
        ("BLUECRAB_LOG_LEVEL", "loud"),
        ("BLUECRAB_DATABASE_URL", "mysql://user:hush@127.0.0.1/db"),
        ("BLUECRAB_BROKER_URL", "redis://:hush@127.0.0.1:port"),
        ("BLUECRAB_DATABASE_URL", "postgresql://user:hush/hush@127.0.0.1/db"),
        ("BLUECRAB_DATABASE_URL", "postgresql://user:hush@127.0.0.1:1,127.0.0.1:port/db"),
        ("BLUECRAB_BROKER_URL", "redis://:hush@127.0.0.1/jobs"),
        ("BLUECRAB_BROKER_URL", "redis://:hush@127.0.0.1/0?socket_timeout=soon"),
        ("BLUECRAB_BROKER_URL", "redis://:hush@127.0.0.1/0?ssl_cert_reqs=required"),
        ("BLUECRAB_BROKER_URL", "rediss://:hush@127.0.0.1/0?ssl_cert_reqs=always"),
        ("BLUECRAB_BROKER_URL", "rediss://:hush@127.0.0.1/0?ssl_ca_certs=absent.pem"),
        ("BLUECRAB_BROKER_URL", "rediss://127.0.0.1/0?password=hush"),
    ],
)
def test_a_bad_value_names_its_variable_but_no_password(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(BluecrabError, match=variable) as raised:
        load_settings()
    assert "hush" not in str(raised.value)


def test_a_child_process_reads_the_same_settings(monkeypatch, tmp_path):
    settings = Settings(data_dir=tmp_path, cors_origins=["*"], lease_seconds=1.5)
    monkeypatch.setenv("BLUECRAB_RETENTION_DAYS", "3")
    for name, value in settings.environment().items():
        monkeypatch.setenv(name, value)
    assert Settings().model_dump() == settings.model_dump()

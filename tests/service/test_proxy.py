"""Behind a real nginx, under a path prefix."""

import re

import httpx
import pytest

from tests.support.fixtures import running
from tests.support.manual import blocks
from tests.support.middlemen import Nginx
from tests.support.processes import Deployment


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """With no keys, and open to everyone."""
    folder = tmp_path_factory.mktemp("proxied")
    with Deployment(folder, probe=True, workers=1, allow_open_access=True) as running:
        yield running


@pytest.fixture(scope="module")
def proxy(service, tmp_path_factory):
    folder = tmp_path_factory.mktemp("nginx")
    with Deployment(folder / "set", probe=True, workers=1, root_path="/tools/crabs/") as told:
        locations = f"""
            location /header/ {{
                proxy_pass {service.url}/; proxy_set_header X-Forwarded-Prefix /header;
            }}
            location /dashboard/ {{
                proxy_pass {service.url}/; proxy_set_header X-Forwarded-Prefix /dashboard;
            }}
            location /kept/ {{
                proxy_pass {service.url}; proxy_set_header X-Forwarded-Prefix /kept/;
            }}
            location /tools/crabs/ {{ proxy_pass {told.url}/; }}"""
        with (
            running(Nginx(folder, locations)) as nginx,
            httpx.Client(base_url=nginx.url, timeout=60, trust_env=False) as client,
        ):
            yield client


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["/header", "/dashboard", "/kept", "/tools/crabs"])
def test_every_address_that_the_service_gives_leads_back_to_it(proxy, prefix):
    def follow(address):
        assert address.startswith(f"{prefix}/")
        return proxy.get(address).raise_for_status()

    reply = proxy.post(f"{prefix}/v1/models/probe/jobs?label=a/b", headers={"Prefer": "wait=60"})
    links = follow(reply.headers["Location"]).json()["links"]
    assert proxy.post(links.pop("cancel")).is_success
    assert links.pop("report").startswith(prefix)
    found = {name: follow(address).json() for name, address in links.items()}
    follow(follow(found["tables"]["items"][0]["csv"]).headers["Content-Location"])
    follow(f"{prefix}/v1/labels/a%2Fb/tables/draws.csv")
    upload = proxy.post(f"{prefix}/v1/datasets?kind=table", content=b"tag,width\n1,80\n")
    follow(upload.headers["Location"])
    follow(proxy.get(f"{prefix}/v1/jobs/?limit=1").headers["Location"])

    addresses = re.findall(r"""(?:href=|src=|url: )["']([^"']+)""", follow(f"{prefix}/docs").text)
    assert len([follow(address) for address in addresses]) >= 4
    assert follow(f"{prefix}/openapi.json").json()["servers"] == [{"url": prefix}]
    for asset in re.findall(r'(?:href|src)="(dashboard/[^"]+)', follow(f"{prefix}/").text):
        follow(f"{prefix}/{asset}")
    assert proxy.put(links["self"]).headers["Allow"] == "DELETE, GET"


@pytest.mark.parametrize("prefix", ["//elsewhere.example", "/a'b", "/../a", "https://a.example"])
def test_a_prefix_that_is_not_a_plain_path_is_ignored(http, prefix):
    reply = http.post("/v1/models/probe/jobs", headers={"X-Forwarded-Prefix": prefix})
    assert reply.headers["Location"].startswith("/v1/jobs/")
    assert "servers" not in http.get("/openapi.json").json()


@pytest.mark.parametrize("page", ["/docs", "/metrics"])
def test_a_prefix_with_the_name_of_a_page_does_not_hide_it(http, page):
    under_prefix = http.get(page, headers={"X-Forwarded-Prefix": page})
    assert under_prefix.status_code == 200
    assert under_prefix.headers["Content-Type"] == http.get(page).headers["Content-Type"]


@pytest.mark.slow
def test_behind_the_manuals_nginx_a_restart_on_the_wrong_store_opens_nothing(tmp_path):
    with Deployment(tmp_path, probe=True, workers=0) as service:
        key = service.run("keys", "create", "ours").stdout.strip()
        [block] = blocks("docs/operations.md", "nginx", service.url)
        with running(Nginx(tmp_path, block)) as nginx:

            def statuses():
                address = f"{nginx.url}/bluecrab/v1/jobs"
                keys = ("", key), None
                return [httpx.get(address, auth=each, trust_env=False).status_code for each in keys]

            assert statuses() == [200, 401]
            service.api.kill_all()
            del service.env["BLUECRAB_DATA_DIR"]
            service.start_api()
            service.wait_for("/healthz")
            assert statuses() == [401, 403]

"""What a user does on the page, for the browser tests."""

import subprocess
import sys
import zipfile

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def settle(page):
    """Wait until every change is made and drawn."""
    expect(page.locator("#summary")).not_to_be_empty()
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def control(page, name):
    """A control's field, unfolded if need be."""
    field = page.locator(f"[id='control-{name}']")
    for fold in page.locator("#controls details:not([open])").filter(has=field).all():
        fold.locator("> summary").click()
    return field


def enter(page, name, value):
    """Type a value into a control, or choose it from its list."""
    settle(page)
    field = control(page, name)
    if field.evaluate("field => field.tagName") == "SELECT":
        field.focus()
        field.select_option(value)
    else:
        if field.get_attribute("type") == "range":
            field = control(page, f"{name}-typed")
        field.fill(value)
        field.press("Enter")
    settle(page)


def pick_example(page, name):
    settle(page)
    if not page.locator("#gallery").is_visible():
        page.click("#open-gallery")
    page.click(f"#examples [value={name}]")
    settle(page)


def drop(page, name, data):
    """Drop a file on the page, as from a file manager."""
    make = """([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
    }"""
    page.dispatch_event("#stage", "drop", {"dataTransfer": page.evaluate_handle(make, [name, list(data)])})
    expect(page.locator("#notice")).to_contain_text("is saved beside")
    settle(page)


def save_as(page, name):
    page.click("#save-as")
    page.fill("#new-name", name)
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_have_text("Saved")


def text_of(page):
    """The editor's text box, for `expect`."""
    return page.locator("#editor textarea")


def assert_download_equals_build(page, design_file):
    """Gives the files, by name."""
    out = design_file.with_name("built")
    command = [sys.executable, "-m", "cpipe", "build", design_file, "--out", out]
    with subprocess.Popen(command) as build, page.expect_download(timeout=90_000) as download:
        page.click("#download")
    assert build.returncode == 0
    with zipfile.ZipFile(download.value.path()) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    built = [path for path in out.rglob("*") if path.is_file() and not path.name.startswith(".")]
    assert files == {path.relative_to(out).as_posix(): path.read_bytes() for path in built}
    return files


def serious_violations(page):
    found = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]

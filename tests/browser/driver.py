"""Driving the dashboard in a real Chromium."""

import os
import shutil

from playwright.sync_api import expect

expect.set_options(timeout=20_000)

# The headless shell is the same engine, and runs these tests a third faster.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
_QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


def find_browser():
    return next(filter(None, map(shutil.which, [os.environ.get("SEIRQC_BROWSER", ""), *_NAMES, _MAC])), None)


def launch(playwright, *options):
    return playwright.chromium.launch(executable_path=find_browser(), args=[*_QUIET.split(), *options])


def new_profile(browser, locale="en-US"):
    """A browser that has never seen the dashboard, in Manaus's time zone."""
    return browser.new_context(
        locale=locale, timezone_id="America/Manaus", permissions=["clipboard-read", "clipboard-write"]
    )


class Dashboard:
    """One user's tab."""

    def __init__(self, profile, url, size=(1366, 768), script=None, works=True):
        self.page = profile.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.errors, self.requests = [], []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("request", lambda request: self.requests.append(request.url))
        if script:
            self.page.add_init_script(script)
        self.page.goto(url)
        if works:
            self.settle()

    def settle(self, *, every_chart=False):
        """Charts out of sight are drawn last, and most steps need not wait for them."""
        self.page.wait_for_timeout(60)
        done = "body[data-busy=false][data-bands=shown]:not(:has(.dash-graph--pending))"
        done += "[data-drawn=true]" * every_chart
        self.page.wait_for_selector(done, state="attached", timeout=90_000)

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")
        self.settle()

    def click(self, name, exact=True):
        self.page.get_by_role("button", name=name, exact=exact).first.click()
        self.settle()

    def choose(self, menu, item):
        self.page.get_by_role("button", name=menu).first.click()
        self.page.get_by_role("menuitem", name=item).first.click()
        self.settle()

    def select(self, label, option):
        self.page.get_by_role("combobox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def reload(self):
        self.page.reload()
        self.settle()

    def card(self, key):
        return self.page.locator(f"[data-card={key}] .figure").first

    def figures(self):
        return self.page.locator("#cards .figure").all_inner_texts()

    def plot(self, key, expression):
        self.settle(every_chart=True)
        return self.page.locator(f"#chart-{key} .js-plotly-plot").evaluate(
            f"plot => {{ const curves = plot.data.filter(trace => !trace.uid?.startsWith('band')); return "
            f"{expression} }}"
        )

    def download(self, act):
        with self.page.expect_download() as started:
            act()
        return started.value

    def upload(self, act, path):
        with self.page.expect_file_chooser() as chooser:
            act()
        chooser.value.set_files(path)
        self.page.wait_for_timeout(200)
        self.settle()

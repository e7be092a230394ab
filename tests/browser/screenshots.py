"""Takes the pictures in docs/images: `make screenshots`."""

from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, launch
from tests.cases import ROOT
from tests.command import Server


def main():
    with sync_playwright() as playwright, Server() as server:
        user = Dashboard(launch(playwright), server.url)

        def save(name):
            user.page.mouse.move(0, 0)
            user.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

        save("plan")


if __name__ == "__main__":
    main()

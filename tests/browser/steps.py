"""What a person does in many browser tests."""

from tests.factories import PASSWORD


def log_in(page, site, name):
    page.context.clear_cookies()
    page.goto(f"{site}/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    page.locator(".top nav").wait_for(state="attached")


def create_admin(page, site, examples):
    page.goto(site.welcome_link)
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_label("Add example data").set_checked(examples)
    page.get_by_role("button", name="Create the account").click()


def grid_cell(page, code, day):
    """The cell of a customer on a day of a month's grid."""
    return page.locator(f'.plan-grid tr[data-code="{code}"] td').nth(day - 1)


def grid_days(page, code):
    """The days of the month on which the grid shows a visit to the customer."""
    # The page of a run that is still going has a grid too, but no #plan, and is about to be left.
    cells = page.locator(f'#plan .plan-grid tr[data-code="{code}"] td')
    cells.first.wait_for()
    return [day for day, text in enumerate(cells.all_inner_texts(), start=1) if text == "X"]

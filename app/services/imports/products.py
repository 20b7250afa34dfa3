"""Products, with the tasks that they need."""

from collections.abc import Mapping
from functools import partial

from app import limits, words
from app.db.models.matrix import Product
from app.services import editing, products
from app.services.access import Access
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Plan, differences, matched, plan_tasks
from app.services.products import ProductChange, ProductFields
from app.sheets.records import Products


def plan_products(access: Access, plan: Plan, read: Products, options: ImportOptions) -> None:
    tasks = plan_tasks(access, plan, read.tasks)
    stored = {product.name: product for product in products.listing(access)}
    found = matched((product.name for product in read.products), stored)
    absent = [product for product in stored.values() if product not in found.values()]
    if options.missing == "remove":
        for product in absent:
            plan.tell("removed", Product, product.name)
            plan.steps.append(partial(products.delete, access, product.id))
    else:
        plan.absent = [product.name for product in absent]
    adding = len(read.products) - len(found) - plan.counts["removed"][Product.noun]
    editing.require_room(access, Product, limits.PRODUCTS, adding)

    for entry in read.products:
        hours = {tasks[name].name: time for name, time in entry.hours.items()}
        if present := found.get(entry.name):
            share = entry.max_share or present.max_share
            before = _shown(products.hours_of(present), present.max_share)
            if detail := differences(before, _shown(hours, share)):
                plan.tell("changed", Product, present.name, detail)
                change = ProductChange.model_validate({"hours": hours, "max_share": share})
                plan.steps.append(partial(products.change, access, present.id, change))
        else:
            fields = ProductFields(name=entry.name, hours=hours, max_share=entry.max_share or 1)
            share_text = words.percent(fields.max_share, 2)
            detail = f"{words.counted(len(hours), 'task')}, up to {share_text} of the work"
            plan.tell("added", Product, entry.name, detail)
            plan.steps.append(partial(products.create, access, fields))


def _shown(hours: Mapping[str, float], share: float) -> dict[str, str]:
    times = {f"“{task}”": f"{time:.10g} h" for task, time in hours.items()}
    return times | {"peak share": f"{share * 100:.10g}%"}

"""A team's products: the hours of each task in one unit, and its peak share of the work."""

from typing import Annotated

from pydantic import AfterValidator, Field
from sqlalchemy import select
from sqlalchemy.orm import selectinload

from app import limits
from app.db.models.matrix import Product, ProductStep, Task
from app.errors import Invalid
from app.problems.base import Amount, Document, Fraction
from app.services import editing, tasks
from app.services.access import Access
from app.services.editing import KeptName, TrimmedName, Version


def _takes_time(hours: dict[str, float]) -> dict[str, float]:
    if not any(hours.values()):
        raise Invalid("Give the hours of at least one task.")
    return hours


Hours = Annotated[dict[str, Amount], AfterValidator(_takes_time)]


class ProductFields(Document):
    name: TrimmedName
    hours: Hours = Field(description="Per task name, for one unit.")
    max_share: Fraction = Field(default=1, description="Its peak share of the work.")


class ProductChange(ProductFields):
    name: KeptName
    hours: Hours = Field(default_factory=dict)
    version: Version


def listing(access: Access) -> list[Product]:
    steps = selectinload(Product.steps).joinedload(ProductStep.task)
    return list(access.db.scalars(access.rows(Product).order_by(Product.id).options(steps)))


def hours_by_name(access: Access) -> dict[str, dict[str, float]]:
    """Per product and task. Deleting tasks can leave a product with none: it is left out."""
    steps = select(Product.name, Task.name, ProductStep.hours).join(Product.steps).join(Task)
    query = steps.where(Product.team_id == access.team.id).order_by(Product.id, Task.id)
    found: dict[str, dict[str, float]] = {}
    for product, task, hours in access.db.execute(query):
        found.setdefault(product, {})[task] = hours
    return found


def hours_of(product: Product) -> dict[str, float]:
    return {step.task.name: step.hours for step in product.steps.values()}


def create(access: Access, fields: ProductFields) -> Product:
    access.begin_change()
    editing.require_room(access, Product, limits.PRODUCTS)
    return _save(access, Product(team_id=access.team.id, max_share=fields.max_share), fields)


def change(access: Access, product_id: int, fields: ProductChange) -> Product:
    access.begin_change()
    product = access.get(Product, product_id)
    editing.require_version(product, fields.version)
    return _save(access, product, fields)


def delete(access: Access, product_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(Product, product_id))
    access.db.flush()


def _save(access: Access, product: Product, fields: ProductFields) -> Product:
    if fields.name:
        editing.require_free_name(access, Product, fields.name, product.id)
    known = tasks.by_name(access)
    wanted = {tasks.find(known, name, "hours", name): hours for name, hours in fields.hours.items()}
    present = hours_of(product)

    editing.assign(product, fields, skip=("hours",))
    if wanted and {name: hours for name, hours in fields.hours.items() if hours} != present:
        for task in known.values():
            hours, step = wanted.get(task), product.steps.get(task.id)
            if hours and step:
                step.hours = hours
            elif hours:
                product.steps[task.id] = ProductStep(
                    team_id=access.team.id, task_id=task.id, task=task, hours=hours
                )
            elif step:
                access.db.delete(step)
        product.touch()
    access.db.add(product)
    access.db.flush()
    access.db.expire(product, ["steps"])
    return product

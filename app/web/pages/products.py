"""The Products page."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Product
from app.http.dependencies import Id, Paging
from app.services import products, tasks
from app.services.paging import slice_of
from app.services.products import ProductChange, ProductFields
from app.web.forms import Form, Posted
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/products")


def _edit(page: TeamPage, product: Product | None, form: Form) -> Response:
    names = list(tasks.by_name(page.access))
    return page.render("products/edit.html", product=product, form=form, task_names=names)


@router.get("")
def show(page: InTeam, window: Paging) -> Response:
    found = products.listing(page.access)
    unplanned = max(0, round(1 - sum(product.max_share for product in found), 9))
    return page.render("products/list.html", products=slice_of(found, window), unplanned=unplanned)


@router.get("/new")
def new(page: AsPlanner) -> Response:
    return _edit(page, None, Form.of_defaults(ProductFields))


@router.post("/new")
def create(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        product = products.create(page.access, form.parse(ProductFields))
        return page.redirect("products", f"Added {product.name}.")
    return _edit(page, None, form)


@router.get("/{product_id}")
def edit(page: InTeam, product_id: Id) -> Response:
    product = page.access.get(Product, product_id)
    return _edit(page, product, Form(vars(product) | {"hours": products.hours_of(product)}))


@router.post("/{product_id}")
def change(page: InTeam, product_id: Id, form: Posted) -> Response:
    with form.attempt():
        product = products.change(page.access, product_id, form.parse(ProductChange))
        return page.redirect("products", f"Saved {product.name}.")
    return _edit(page, page.access.get(Product, product_id), form)


@router.get("/{product_id}/delete")
def confirm_delete(page: AsPlanner, product_id: Id) -> Response:
    return page.confirm_delete(page.access.get(Product, product_id), f"products/{product_id}")


@router.post("/{product_id}/delete")
def delete(page: InTeam, product_id: Id) -> Response:
    products.delete(page.access, product_id)
    return page.redirect("products", "Deleted.")

"""/teams/{team_id}/products"""

from fastapi import APIRouter

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.matrix import Product
from app.http.dependencies import Id, Paging
from app.services import products
from app.services.paging import slice_of
from app.services.products import ProductChange, ProductFields

router = APIRouter(prefix="/teams/{team_id}/products", tags=["products"])


class ProductOut(Out):
    id: int
    name: str
    hours: dict[str, float]
    max_share: float
    version: int


def _show(product: Product) -> ProductOut:
    return ProductOut(
        id=product.id,
        name=product.name,
        hours=products.hours_of(product),
        max_share=product.max_share,
        version=product.version,
    )


@router.get("")
def list_products(access: TeamAccess, window: Paging) -> Listing[ProductOut]:
    return listing(slice_of(products.listing(access), window), _show)


@router.post("", status_code=201)
def create_product(access: TeamAccess, fields: ProductFields) -> ProductOut:
    return _show(products.create(access, fields))


@router.get("/{product_id}")
def read_product(access: TeamAccess, product_id: Id) -> ProductOut:
    return _show(access.get(Product, product_id))


@router.patch("/{product_id}")
def change_product(access: TeamAccess, product_id: Id, fields: ProductChange) -> ProductOut:
    """`hours`, where given, replaces all of the product's hours."""
    return _show(products.change(access, product_id, fields))


@router.delete("/{product_id}", status_code=204)
def delete_product(access: TeamAccess, product_id: Id) -> None:
    products.delete(access, product_id)

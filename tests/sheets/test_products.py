import pytest

from tests.sheets.sheet_files import answered, hours, reading, refusal

HOURS = {"Shirt": {"Cutting": 0.25, "Sewing": 1.5}, "Apron": {"Sewing": 0.75}}
MINUTES = "¶Shirt,15,90¶Apron,,45"
LONG = "¶Shirt,Cutting,15¶Shirt,Sewing,90¶Apron,Sewing,45"

LAYOUTS = {
    "decimal commas": "Artikel;Cutting;Sewing;Summe¶Shirt;0,25;1,500;1,75¶Apron;-;0,75;0,75",
    "unit in each heading": "Product,Cutting (min),Sewing [s]¶Shirt,15,5400¶Apron,,2700",
    "unit after each heading": "Product,Cutting min,Sewing_minutes" + MINUTES,
    "unit in the title": "Standard times in minutes per piece¶¶Product,Cutting,Sewing" + MINUTES,
    "unit in a footnote": "Product,Cutting,Sewing" + MINUTES + "¶¶* All times are in minutes",
    "unit in the corner": "Product (minutes),Cutting,Sewing" + MINUTES,
    "unit above": ",Minutes per unit,¶Product,Cutting,Sewing" + MINUTES,
    "unit below": "Product,Cutting,Sewing¶,min,min" + MINUTES,
    "unit in a labelled row": "Product,Cutting,Sewing¶Unit,min,min" + MINUTES,
    "unit in the total": "Product,Cutting,Sewing,Total minutes¶Shirt,15,90,105¶Apron,,45,45",
    "unit in a column": "Product,Unit,Cutting,Sewing¶Shirt,min,15,90¶Apron,h,,0.75",
    "unit in each cell": "Product,Cutting,Sewing¶Shirt,15 min,1h30¶Apron,0,0.75 h",
    "clock times": "Product,Cutting,Sewing¶Shirt,0:15:00,1:30:00¶Apron,,0:45:00",
    "other columns": "SKU,Product name,Price,Cutting,Sewing,Annual volume¶"
    "101,Shirt,20,0.25,1.5,900¶102,Apron,9,,0.75,400¶,Total,,0.25,2.25,1300",
    "turned": "Operation,Shirt,Apron¶Cutting,0.25,¶Sewing,1.5,0.75¶Total,1.75,0.75",
    "titles without a unit": "Second quarter¶min. batch 5¶30 minutes break¶Product,Cutting,Sewing¶"
    "Shirt,0.25,1.5¶Apron,,0.75",
    "empty corner": ",Cutting,Sewing¶Shirt,0.25,1.5¶Apron,,0.75",
    "unit per piece": "Product,Cutting min/unit,Sewing min per piece" + MINUTES,
    "clock format in the heading": "Product,Cutting (mm:ss),Sewing (h:mm)¶Shirt,15:00,1:30¶"
    "Apron,,0:45",
    "unit in a closing line": "Product,Cutting,Sewing" + MINUTES + "¶Alle Zeiten in Minuten",
    "sections and capacity": "Product,Cutting,Sewing¶Tops¶Shirt,0.25,1.5¶Kitchen¶Apron,,0.75¶"
    "Available hours,160,320",
    "planning columns": "Product,Cutting,Sewing,Lead time (days),Units/day¶Shirt,0.25,1.5,5,20¶"
    "Apron,,0.75,3,10",
    "setup and run": "Product,Cutting,,Sewing,¶,Setup,Run,Setup,Run¶Shirt,1,0.25,2,1.5¶"
    "Apron,,,2,0.75",
    "long with a rate": "Product,Task,Minutes,Units per hour" + LONG.replace("5¶", "5,4¶"),
    "long": "Style,Operation,SMV" + LONG,
    "long in French": "Produit,Opération,Temps (min)" + LONG,
    "long, merged, with subtotals": "Item,Step no,Work centre,Seconds¶Shirt,10,Cutting,900¶"
    ",20,Sewing,5400¶Shirt total,,,6300¶Apron,10,Sewing,2700",
    "long with units": "Product,Task,Time,Unit¶Shirt,Cutting,15,min¶Shirt,Sewing,1.5,h¶"
    "Apron,Sewing,2700,sec",
    "long with a step number": "Product,Operation,Description,Minutes¶Shirt,10,Cutting,15¶"
    "Shirt,20,Sewing,90¶Apron,10,Sewing,45",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_same_hours(name):
    assert hours(LAYOUTS[name]) == HOURS


def test_products_may_be_named_like_a_legend_or_a_total():
    assert list(hours("Product,A¶Key,1¶Guide,2¶Overall,3¶Cover,1")) == [
        "Key",
        "Guide",
        "Overall",
        "Cover",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Product,A,Max share¶P,1,60%¶Q,1,0.5 %¶R,1,",
        "Product;A;Max. Anteil¶P;1;0,6¶Q;1;0,005¶R;1;",
        "Product,A,Min share,Max share (%)¶P,1,5,60¶Q,1,0,0.5¶R,1,0,-",
        "Product,A,Peak share¶P,1,60%¶Q,1,0.5%¶R,1,",
        "Product,A,Peak share of the work¶P,1,60%¶Q,1,0.5%¶R,1,",
        "Task,P,Q,R¶A,1,1,1¶Max share,60%,0.5%,",
        "Product,Task,Hours,max_share¶P,A,1,0.6¶P,B,1,¶Q,A,1,0.005¶R,A,1,",
    ],
)
def test_shares_are_fractions(text):
    assert [p.max_share for p in reading("products", text).records.products] == [0.6, 0.005, None]


@pytest.mark.parametrize(
    ("text", "choice", "expected"),
    [
        ("Product,Task,Time¶P,A,30", {"unit": "minutes"}, 0.5),
        ("Product,A¶P,1:30", {"unit": "minutes"}, 0.025),
        ("Product,A,B (min)¶P,2,", {"unit": "hours"}, 2),
        ("Product;A¶P;1.250", {"decimal": "point"}, 1.25),
        ("Product,Task,Hours¶P,A,1¶P,A,2", {"repeats": "add"}, 3),
        ("Product,Task,Setup hours,Run hours¶P,A,1,2", {"columns": {"D": "duration"}}, 2),
    ],
)
def test_what_is_unclear_is_asked_for(text, choice, expected):
    assert refusal("products", text).option in choice
    assert hours(text, **choice) == {"P": {"A": expected}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Product,A,B¶P,1,-2", "Cell C2"),
        ("Product,A,B¶P,1,2¶Q,1,soon", "Cell C3"),
        ("Product,A,B,C¶P,1,tbd,1¶Q,1,,1", "Cell C2"),
        ("Product,A,B¶P,1,1e99", "Cell C2"),
        ("Product,A,B¶P,1,inf¶Q,1,2", "Cell C2"),
        ("Product,A¶P,1¶Q,0", "“Q”"),
        ("Product,A¶P,1¶p,2", "twice"),
        ("Product,A,Max share¶P,1,120%", "Cell C2"),
        ("Product,A,Max share¶P,1,60¶Q,1,0.4", "Cell C3"),
        ("Product,Task,Units per hour¶P,A,30", "per hour"),
        ("Hours per 100 units¶Product,A¶P,30", "several units"),
        ("Product,A (min/1000)¶P,30", "several units"),
        ("Product,Task,Minutes per batch¶P,A,30", "several units"),
        ("Product,Task,Minutes,Base quantity¶P,A,30,1¶P,B,30,100", "Cell D3"),
        ("Product,A (days)¶P,2", "days"),
        ("Product,A (mm:ss)¶P,15:30:00", "Cell B2"),
        ("Product,A (pcs/h)¶P,30", "per hour"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(text, cause):
    assert cause in str(refusal("products", text))


STEPS = "¶Cut,0.6¶Hem,1.5"
BAG = {"Tote bag": {"Cut": 0.01, "Hem": 0.025}}


@pytest.mark.parametrize(
    "text",
    [
        f"Style:,Tote bag,Buyer:,Acme¶¶Operation,SMV{STEPS}¶Total SMV,2.1",
        f"Operation bulletin - Tote bag¶Operation,Time (min){STEPS}¶,2.1",
        f"Artikel: Tote bag¶Artikel-Nr.: 4711¶Arbeitsgang,Vorgabezeit in Minuten{STEPS}",
        "Product: Tote bag¶No.,Step,Machine,Cycle time (s),Operators¶"
        "1,Cut,Knife,36,1¶2,Hem,Lock,90,2",
        "finished_product,routing_operation,std_time_min¶Tote bag,Cut,0.6¶Tote bag,Hem,1.5",
        "Product,Cut (min),Retail,Hem (min),Scrap¶Tote bag,0.6,$12,1.5,2%",
    ],
    ids=lambda text: text[:30],
)
def test_the_steps_of_one_product(text):
    assert hours(text) == BAG


def test_each_block_of_steps_belongs_to_the_product_above_it():
    text = f"Product: Tote bag¶Operation,SAM{STEPS}¶¶Product: Cap¶Operation,SAM¶Cut,3"
    assert hours(text) == BAG | {"Cap": {"Cut": 0.05}}


def test_a_product_without_a_name_and_a_column_of_large_numbers_are_asked_about():
    assert refusal("products", f"Operation,Minutes{STEPS}").option == "product"
    assert hours(f"Operation,Minutes{STEPS}", product="Tote bag") == BAG
    text = "Product,Cut,Hem,Vuosimäärä¶Tote bag,0.01,0.025,9000"
    assert hours(text, **answered("products", text, "Leave it out")) == BAG


def test_a_column_of_prices_is_asked_about():
    text = "Product,Cutting,Sewing,RRP¶Shirt,0.25,1.5,29.99¶Apron,,0.75,14.50"
    assert hours(text, **answered("products", text, "Leave it out")) == HOURS

"""A list of people."""

from app import limits
from app.sheets.cells.grid import place
from app.sheets.cells.names import Names
from app.sheets.people.details import Details, assign_details
from app.sheets.people.naming import no_names, person_column, person_name, unheaded_names
from app.sheets.records import People, Person
from app.sheets.tables.body import drop_furniture
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Table, is_any_of
from app.sheets.tables.wide import refuse_unheaded


def read_people(table: Table) -> People:
    drop_furniture(table)
    column = person_column(table) or unheaded_names(table)
    if column is None:
        raise no_names()
    keep_named_rows(table, column)
    assign_details(table)
    table.assign("max_skills", is_any_of("max_skills"))
    table.assign("cannot_learn", is_any_of("cannot_learn"))
    refuse_unheaded(table, column)
    names, details = Names("people", limits.WORKERS, exact=table.exact), Details(table)
    people = []
    for row in table.rows:
        person = Person(names.add_once(person_name(table, row, column), place(row, column.index)))
        details.fill(person, row)
        people.append(person)
    return People(people)

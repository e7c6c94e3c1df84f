"""The designer's checks: what the design earthquake asks of the silo, and how the codes compare."""

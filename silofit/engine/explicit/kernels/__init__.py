"""The step of each family of elements, and the laws of their materials. A family's file has:

- `pack(family, offsets)`: a named tuple of arrays, from the family and the offsets of its `nodes` in a nodal
  field. Their types must not depend on the problem, so that one compiled loop serves all.
- `step(packed, increment, force)`: adds the new forces to `force`, and returns their work on the increments.
- `sampled(packed)`, if it has `sampled_forces`: an array, and where in it each element's forces lie.
"""

"""The moment of the weight on the swayed silo (P-Δ), as negative springs between the rings of its cylinder.

A storey of height L that carries the weight N loses the lateral stiffness N / L, whether wall or fill carries
it. The springs act along the hoop, where the wall is stiff, and so cause no false buckling. Those of a whole
ring act alike in every direction. Each segment of a column is a storey too.
"""

import numpy as np

from silofit.engine.elements.columns import Columns
from silofit.engine.elements.springs import Links
from silofit.mesh.regions import ABSENT
from silofit.mesh.silo_mesh import SiloMesh
from silofit.units import Floats, Ints


def gravity_links(
    mesh: SiloMesh, as_wall: Ints, heights_m: Floats, weight_n: Floats, columns: Columns | None = None
) -> Links:
    """`as_wall` numbers the mesh's nodes as the wall's. The next two are of every node of the assembly."""
    # The hopper and its fill hang from the foot of the wall.
    carried_at_m = np.maximum(heights_m, mesh.wall_foot_m)

    def loss_n_m(levels_m: Floats) -> Floats:
        """Of each storey between these levels."""
        middles_m = (levels_m[:-1] + levels_m[1:]) / 2
        return (carried_at_m > middles_m[:, None]) @ weight_n / np.diff(levels_m)

    rings = as_wall[_unbroken_storeys(mesh)]
    angle = np.radians(mesh.angles_deg)
    hoop = np.column_stack([-np.sin(angle), np.cos(angle), 0 * angle])
    storey, meridian = np.nonzero(~np.isin(rings[1:], as_wall[mesh.symmetry_nodes]))
    nodes = [np.column_stack([rings[storey, meridian], rings[storey + 1, meridian]])]
    directions = [hoop[meridian]]
    losses_n_m = [loss_n_m(heights_m[rings[:, 0]])[storey] / (np.sin(angle) ** 2).sum()]
    if columns:
        segments = np.column_stack([columns.nodes[:, :-1].ravel(), columns.nodes[:, 1:].ravel()])
        each_n_m = np.resize(loss_n_m(heights_m[columns.nodes[0]]) / len(columns.nodes), len(segments))
        for axis in np.eye(3)[:2]:
            nodes.append(segments)
            directions.append(np.tile(axis, (len(segments), 1)))
            losses_n_m.append(each_n_m)
    return Links(np.concatenate(nodes), np.concatenate(directions), -np.concatenate(losses_n_m))


def _unbroken_storeys(mesh: SiloMesh) -> Ints:
    """Their rings. A storey spans the openings, since a ring with gaps would favour one direction."""
    rings = mesh.upright_rings
    rings = rings[(rings != ABSENT).all(axis=1)]
    supports = mesh.support_nodes
    if not len(supports) or np.isin(rings[0], supports).all():
        return rings
    # A spring feels only how its ends move, and every support stands still. So the nearest one will do.
    apart_m = np.linalg.norm(mesh.points_m[rings[0], None, :2] - mesh.points_m[supports, :2], axis=2)
    return np.vstack([supports[apart_m.argmin(axis=1)], rings])

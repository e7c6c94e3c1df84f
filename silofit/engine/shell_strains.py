"""The strains at the centre of each shell, from the displacements of its nodes."""

import numpy as np
from scipy import sparse

from silofit.engine.problem import Assembly

_CENTRE_GRADIENTS = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / 4


def strain_operator(assembly: Assembly) -> sparse.csr_array:
    """From (nodes × 6) displacements to (5 × shells) strains.

    They are the hoop, meridional and shear strains of the middle surface, then the hoop and meridional
    curvatures in 1/m, which are positive where they stretch the outer face.
    """
    shells = assembly.shells
    tangents = np.einsum("an,enx->eax", _CENTRE_GRADIENTS, assembly.points_m[shells])
    normal = np.cross(tangents[:, 0], tangents[:, 1])
    hoop, up = (
        each / np.linalg.norm(each, axis=1, keepdims=True)
        for each in (tangents[:, 0], np.cross(normal, tangents[:, 0]))
    )
    axes = np.stack([hoop, up], axis=1)
    gradients = np.linalg.solve(np.einsum("eax,ebx->eab", tangents, axes), _CENTRE_GRADIENTS[None])
    by_hoop, by_up = gradients[:, 0, :, None], gradients[:, 1, :, None]

    terms = np.zeros((5, len(shells), 4, 6))
    terms[0, :, :, :3] = by_hoop * hoop[:, None]
    terms[1, :, :, :3] = by_up * up[:, None]
    terms[2, :, :, :3] = by_hoop * up[:, None] + by_up * hoop[:, None]
    terms[3, :, :, 3:] = by_hoop * up[:, None]
    terms[4, :, :, 3:] = -by_up * hoop[:, None]
    columns = np.broadcast_to(6 * shells[:, :, None] + np.arange(6), terms.shape)
    shape = (5 * len(shells), 6 * len(assembly.points_m))
    operator = sparse.csr_array((terms.ravel(), columns.ravel(), 24 * np.arange(shape[0] + 1)), shape=shape)
    operator.eliminate_zeros()
    return operator

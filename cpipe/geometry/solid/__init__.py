"""Operations on triangle meshes and manifold3d solids."""

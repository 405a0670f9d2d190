"""Operations on Shapely areas and lines."""

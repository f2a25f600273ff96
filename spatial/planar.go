package spatial

// BlocksRNG reports whether the witness w removes the edge from u to v from the relative
// neighbourhood graph. A witness at the same place as u or v does not.
func BlocksRNG(u, v, w Point) bool { return max(u.Dist2(w), v.Dist2(w)) < u.Dist2(v) }

// BlocksGabriel reports whether the witness w removes the edge from u to v from the Gabriel graph.
// A witness on the circle counts, or within rounding of it: otherwise both diagonals of a square would stay.
func BlocksGabriel(u, v, w Point) bool {
	const rounding = 1e-9
	return u.Sub(w).Dot(v.Sub(w)) <= rounding*u.Dist2(v) && BlocksRNG(u, v, w)
}

// InHull reports whether p lies in the convex hull of the points, or on its edge.
func InHull(p Point, points []Point) bool {
	// Seen from outside, some point is the rightmost, and none lies straight behind.
	rightmost := func(ray Point) bool {
		for _, q := range points {
			if side := ray.Cross(q.Sub(p)); side < 0 || side == 0 && ray.Dot(q.Sub(p)) <= 0 {
				return false
			}
		}
		return true
	}
	for _, q := range points {
		if rightmost(q.Sub(p)) {
			return false
		}
	}
	return len(points) > 0
}

package io.reflexfit.models.faraday;

/**
 * All that decides how a given ionosphere echoes.
 *
 * @param gamma the two-way rotation at the reference height, in radians per electron/m²
 * @param depth d in the fading (1 + d cos 2θ) / 2
 * @param phaseDeg θ below the ionosphere
 * @param rangeOffsetKm the true range less the stated one
 */
record Beam(
    Pulse pulse,
    boolean fromLeadingEdge,
    double zenithDeg,
    double gamma,
    boolean dipole,
    double referenceKm,
    double depth,
    double phaseDeg,
    double rangeOffsetKm) {
  static final double EARTH_KM = 6371;

  /** The range at which the beam reaches a height, over a round Earth. */
  double rangeKm(double heightKm) {
    double down = EARTH_KM * StrictMath.cos(Math.toRadians(zenithDeg));
    return Math.sqrt(down * down + heightKm * (2 * EARTH_KM + heightKm)) - down;
  }

  double heightKm(double rangeKm) {
    double down = EARTH_KM * StrictMath.cos(Math.toRadians(zenithDeg));
    return Math.sqrt(EARTH_KM * EARTH_KM + rangeKm * (rangeKm + 2 * down)) - EARTH_KM;
  }

  /** The height at the centre of a gate's pulse. */
  double gateHeightKm(double gateKm) {
    return heightKm(gateKm + leadKm() - pulse.centreKm());
  }

  Beam with(double newDepth, double pulseFactor, double gammaFactor) {
    return new Beam(
        pulse.stretched(pulseFactor),
        fromLeadingEdge,
        zenithDeg,
        gamma * gammaFactor,
        dipole,
        referenceKm,
        newDepth,
        phaseDeg,
        rangeOffsetKm);
  }

  double gammaAt(double heightKm) {
    double ratio = dipole ? (EARTH_KM + referenceKm) / (EARTH_KM + heightKm) : 1;
    return gamma * ratio * ratio * ratio;
  }

  /** How far beyond a gate's range the pulse's leading edge is. */
  double leadKm() {
    return rangeOffsetKm + (fromLeadingEdge ? pulse.overhangKm() : pulse.centreKm());
  }
}

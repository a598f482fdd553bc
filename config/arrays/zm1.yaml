# The angles are the maker's. The radius fits the responses of seven units that E. Erdem (METU) measured; the 49 mm
# that some programs use puts much of the treble in the wrong place.
description: Zylia ZM-1
radius_m: 0.056
order: 3
capsules:
  - {azimuth_deg: 0, elevation_deg: 90}
  - {azimuth_deg: 0.18, elevation_deg: 48.14}
  - {azimuth_deg: 120.09, elevation_deg: 48.14}
  - {azimuth_deg: -119.94, elevation_deg: 48.18}
  - {azimuth_deg: -82.17, elevation_deg: 19.42}
  - {azimuth_deg: -37.61, elevation_deg: 19.43}
  - {azimuth_deg: 37.89, elevation_deg: 19.42}
  - {azimuth_deg: 82.29, elevation_deg: 19.43}
  - {azimuth_deg: 157.88, elevation_deg: 19.43}
  - {azimuth_deg: -157.6, elevation_deg: 19.44}
  - {azimuth_deg: -142.11, elevation_deg: -19.42}
  - {azimuth_deg: -97.71, elevation_deg: -19.43}
  - {azimuth_deg: -22.12, elevation_deg: -19.43}
  - {azimuth_deg: 22.4, elevation_deg: -19.44}
  - {azimuth_deg: 97.83, elevation_deg: -19.42}
  - {azimuth_deg: 142.39, elevation_deg: -19.43}
  - {azimuth_deg: -179.82, elevation_deg: -48.14}
  - {azimuth_deg: -59.91, elevation_deg: -48.14}
  - {azimuth_deg: 60.06, elevation_deg: -48.18}

# Published worst-case ratios that the solver's guarantee in the catalogue does not repeat.
title: Published worst-case ratios
ratios:
  - {solver: mpr, source: "Moslehi and Kianfar, Theorem 6", factor: 2, erratum: M1}

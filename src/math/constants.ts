/** J/K, exact in SI. */
export const BOLTZMANN = 1.380649e-23;
/** W/(m² K⁴), CODATA 2018. */
export const STEFAN_BOLTZMANN = 5.670374419e-8;
export const AVOGADRO = 6.02214076e23;
export const PLANCK = 6.62607015e-34;

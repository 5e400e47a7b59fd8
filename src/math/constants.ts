/** J/K, exact in SI. */
export const BOLTZMANN = 1.380649e-23;

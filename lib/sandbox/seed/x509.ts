/** Loaded on demand: only a new company needs it. */
export async function loadX509(): Promise<typeof import('@peculiar/x509')> {
  // The library's injector needs this as it loads.
  await import('reflect-metadata')
  return import('@peculiar/x509')
}

type Metadata = Map<unknown, unknown>

/** The three calls of the Reflect metadata proposal that @peculiar/x509's injector needs as it loads. */
function provideReflectMetadata(): void {
  if ('getMetadata' in Reflect) return
  const stored = new WeakMap<object, Metadata>()
  const getOwnMetadata = (key: unknown, target: object): unknown => stored.get(target)?.get(key)
  const defineMetadata = (key: unknown, value: unknown, target: object): void => {
    stored.set(target, (stored.get(target) ?? new Map()).set(key, value))
  }
  Object.assign(Reflect, { getOwnMetadata, getMetadata: getOwnMetadata, defineMetadata })
}

/** Loaded on demand: only a new company needs it. */
export function loadX509(): Promise<typeof import('@peculiar/x509')> {
  provideReflectMetadata()
  return import('@peculiar/x509')
}

'use client'

import { useQuery } from '@tanstack/react-query'
import { Catalogue } from '@/lib/policy/catalogue'

async function fetchCatalogueFile(file: string): Promise<unknown> {
  const response = await fetch(`/catalogue/${file}`)
  if (!response.ok) throw new Error(`The action catalogue could not be loaded (${response.status}).`)
  return response.json()
}

export function useCatalogue(): { catalogue?: Catalogue; failed: boolean } {
  const { data, isError } = useQuery({
    queryKey: ['catalogue'],
    queryFn: () => Catalogue.open(fetchCatalogueFile),
    staleTime: Infinity,
    gcTime: Infinity,
    structuralSharing: false,
  })
  return { catalogue: data, failed: isError }
}

/** The catalogue, once it has this service in full. */
export function useService(prefix: string): Catalogue | undefined {
  const { catalogue } = useCatalogue()
  const { isSuccess } = useQuery({
    queryKey: ['service-loaded', prefix],
    queryFn: async () => Boolean(await catalogue!.service(prefix)),
    enabled: catalogue !== undefined,
    staleTime: Infinity,
  })
  return isSuccess ? catalogue : undefined
}

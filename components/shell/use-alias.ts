import { useQuery } from '@tanstack/react-query'
import { followingHeaders, pollRead } from '@/components/data/use-read'

/**
 * The identity is read once, but its alias can be changed, and its change undone, while the tab is open. So the alias
 * is kept among the account's reads, which are made again after every write.
 */
export function useAlias(
  slug: string,
  identity: { accountId: string; alias?: string } | undefined,
): string | undefined {
  const { data } = useQuery({
    queryKey: [slug, identity?.accountId, 'current alias'],
    queryFn: ({ client, queryKey }) =>
      pollRead(slug, 'alias', {}, followingHeaders(client.getQueryCache().find({ queryKey }))),
    initialData: identity?.alias ?? null,
    enabled: identity !== undefined,
    staleTime: Infinity,
    retry: false,
  })
  return data ?? undefined
}

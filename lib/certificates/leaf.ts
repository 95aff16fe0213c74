import { isNamedIssuer } from './chain'
import type { FoundCertificate, FoundKey } from './read-files'

export interface Choice {
  leaf?: FoundCertificate
  key?: FoundKey
  /** Certificates for other domains that have their key here too. */
  rivals: FoundCertificate[]
}

const domainsOf = ({ facts }: FoundCertificate): string => [...facts.domains].sort().join()

/** Picks the server's certificate from `certificates`, which come best first. Of renewals, the best one wins. */
export function chooseLeaf(certificates: FoundCertificate[], keys: FoundKey[]): Choice {
  const keyOf = ({ x509 }: FoundCertificate): FoundKey | undefined => keys.find(({ key }) => x509.checkPrivateKey(key))
  const ends = certificates.filter(
    (candidate) =>
      !candidate.x509.ca || !certificates.some((other) => !other.facts.selfSigned && isNamedIssuer(candidate, other)),
  )
  const servers = ends.filter(({ x509 }) => !x509.ca)
  // `openssl req -x509` marks a self-signed server certificate as an authority.
  const paired = servers.some(keyOf) ? servers.filter(keyOf) : ends.filter(keyOf)
  const leaf = paired[0] ?? servers[0] ?? ends.find(({ facts }) => facts.selfSigned)
  if (!leaf) return { rivals: [] }
  const isRenewal = (other: FoundCertificate): boolean =>
    domainsOf(other) === domainsOf(leaf) &&
    other.x509.publicKey.asymmetricKeyType === leaf.x509.publicKey.asymmetricKeyType
  return { leaf, key: keyOf(leaf), rivals: paired.filter((other) => !isRenewal(other)) }
}

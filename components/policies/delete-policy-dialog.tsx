'use client'

import { useState, type ReactNode } from 'react'
import { deletePolicy } from '@/app/[account]/policies/actions'
import { useAccount } from '@/components/data/account'
import { failureOf } from '@/components/data/loaded'
import { submission } from '@/components/data/submission'
import { useChange } from '@/components/data/use-change'
import { useRead } from '@/components/data/use-read'
import { AccessPreview } from '@/components/preview/access-preview'
import { usePreview } from '@/components/preview/use-preview'
import { Badge } from '@/components/ui/badge'
import { FormDialog } from '@/components/ui/form-dialog'
import { Checkbox } from '@/components/ui/input'
import { Notice } from '@/components/ui/notice'
import { Skeleton } from '@/components/ui/placeholders'
import type { ManagedPolicy } from '@/lib/model/entities'
import { describeUse, keyOfUse, type PolicyUse } from '@/lib/model/policies'
import { count } from '@/lib/model/words'

const PROGRESS_MS = 1000

interface Dependants {
  uses: PolicyUse[]
  oldVersions: string[]
}

const labelsOf = ({ uses, oldVersions }: Dependants): string[] => [
  ...uses.map(describeUse),
  ...oldVersions.map((id) => `version ${id}`),
]

/** What is missing from `left` has been removed. */
function Checklist({ all, left }: { all: string[]; left?: Set<string> }): ReactNode {
  const removed = left ? all.filter((label) => !left.has(label)).length : 0
  return (
    <div className="space-y-1.5">
      <p role="status">{left ? `${removed} of ${all.length} removed.` : 'These go with it:'}</p>
      <ul aria-label="What goes with it" tabIndex={0} className="max-h-64 divide-y overflow-y-auto rounded-lg border">
        {all.map((label) => (
          <li key={label} className="flex min-h-9 items-center justify-between gap-2 px-3">
            <span className="min-w-0 wrap-anywhere first-letter:uppercase">{label}</span>
            {left && (left.has(label) ? <Badge>Left</Badge> : <Badge tone="good">Removed</Badge>)}
          </li>
        ))}
      </ul>
    </div>
  )
}

export function DeletePolicyDialog({ policy, onClose }: { policy: ManagedPolicy; onClose: () => void }): ReactNode {
  const { paths } = useAccount()
  const { arn, id, name, defaultVersionId: versionId } = policy
  const remove = useChange(deletePolicy, { goTo: () => paths.list('policies') })
  const live = { staleTime: 0, refetchInterval: remove.busy && PROGRESS_MS }
  const uses = useRead('policy-uses', { arn }, live)
  const versions = useRead('policy-versions', { arn }, live)
  const [submitted, setSubmitted] = useState<Dependants>()
  const [consent, setConsent] = useState<string>()

  const oldVersions = versions.data?.filter(({ inForce }) => !inForce).map((version) => version.id)
  const now = uses.isFetchedAfterMount && uses.data && oldVersions ? { uses: uses.data, oldVersions } : undefined
  // A refusal removed nothing, so the list starts afresh. After any other failure it shows how far the work got.
  const begun = remove.problem?.kind === 'changed' ? undefined : submitted
  const shown = begun ?? now
  const boundaries = shown?.uses.filter(({ as }) => as === 'boundary') ?? []
  // Consent is for these boundaries, and not for one that appears later.
  const asked = boundaries.map(keyOfUse).join()
  const removeBoundaries = consent === asked
  const unconsented = boundaries.length > 0 && !removeBoundaries ? 'Agree to remove the boundaries first.' : undefined
  const previewing = usePreview(
    shown?.uses.length ? [{ kind: 'delete-policy', policyArn: arn }] : [],
    shown?.uses.map(keyOfUse).join(),
  )

  function submit(): void {
    if (!shown) return
    setSubmitted(shown)
    void remove.run({ arn, id, versionId, uses: shown.uses, removeBoundaries, resume: Boolean(begun) })
  }

  const failure = !remove.busy && (failureOf(uses) ?? failureOf(versions))
  const all = shown && labelsOf(shown)
  return (
    <FormDialog
      danger
      wide
      title={`Delete ${name}?`}
      description="The journal keeps its documents. Undo makes it again, with a new id, and puts it back where it was used."
      submitLabel={begun && remove.problem ? 'Go on' : 'Delete policy'}
      disabledReason={shown ? (unconsented ?? previewing.blocker) : 'What depends on it has not been read yet.'}
      onSubmit={submit}
      onClose={onClose}
      {...submission(remove)}
    >
      {failure || (!all && <Skeleton rows={3} />)}
      {all &&
        (all.length ? (
          <Checklist all={all} left={begun && now && new Set(labelsOf(now))} />
        ) : (
          <p>Nothing uses it, and it has no old versions.</p>
        ))}
      <AccessPreview {...previewing} />
      {boundaries.length > 0 && (
        <Notice tone="warn" title="Removing a boundary can widen access.">
          <Checkbox
            checked={removeBoundaries}
            onChange={(event) => setConsent(event.target.checked ? asked : undefined)}
          >
            Also remove it as the boundary of {count(boundaries.length, 'user or role', 'users or roles')}, whose
            policies will then apply in full
          </Checkbox>
        </Notice>
      )}
    </FormDialog>
  )
}

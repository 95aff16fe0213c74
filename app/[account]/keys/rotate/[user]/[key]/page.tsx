import type { ReactNode } from 'react'
import { RotationScreen } from '@/components/rotation/rotation-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function RotationPage({
  params,
}: {
  params: Promise<{ user: string; key: string }>
}): Promise<ReactNode> {
  const { user, key } = await params
  return <RotationScreen userName={fromSegment(user)} oldKeyId={fromSegment(key)} />
}

'use server'

import { underItsApproval } from '@/lib/approvals/delivery'
import { testNewKey } from '@/lib/changes/keys/key-test'
import * as byHand from '@/lib/rotation/by-hand'
import * as saved from '@/lib/rotation/saved-destinations'
import { guardedAction } from '@/lib/server/guard'

export const testKey = guardedAction(testNewKey)
export const setDestinations = guardedAction(saved.setDestinations)
export const startRotation = guardedAction(byHand.startRotation)
export const deliverKey = guardedAction(underItsApproval(byHand.deliverKey))
export const putKeyBack = guardedAction(underItsApproval(byHand.putKeyBack))

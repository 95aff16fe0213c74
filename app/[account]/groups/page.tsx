export { GroupsScreen as default } from '@/components/groups/groups-screen'

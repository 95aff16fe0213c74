export { RolesScreen as default } from '@/components/roles/roles-screen'

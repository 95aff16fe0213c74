export { UsersScreen as default } from '@/components/users/users-screen'
